title: Remaining life of cracked panels
analyses:
  inspections:
    kind: crack_growth
    data: inspections.csv
    simulated: true
    units: {length: mm, life: cycle}
    geometry: {type: centre_crack, width: 150 mm}
    loading: {stress_range: 48 MPa, ratio: 0.2}
    critical_length: 40 mm
    resolution: 0.5 mm
    risk: 0.01
    sampling: {chains: 2, draws: 1000}
  specimen:
    kind: crack_growth
    data: specimen.csv
    simulated: true
    stress_ratio: 0.1
    units: {stress_intensity_range: ksi sqrt(in), rate: inch/cycle}
    paris_units: {rate: m/cycle, stress_intensity_range: MPa sqrt(m)}
    sampling: {chains: 2, draws: 600}
