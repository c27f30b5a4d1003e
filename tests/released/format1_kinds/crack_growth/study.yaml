title: Remaining life of cracked panels
analyses:
  inspections:
    kind: crack_growth
    data: inspections.csv
    simulated: true
    units: {length: mm, life: cycle}
    geometry: &id001 {type: centre_crack, width: 150 mm}
    loading: &id002 {stress_range: 48 MPa, ratio: 0.2}
    critical_length: 40 mm
    resolution: 0.5 mm
    sampling: {chains: 2, draws: 600, warmup: 400}
  laboratory:
    kind: crack_growth
    data: laboratory.csv
    simulated: true
    units: {length: mm, life: cycle}
    geometry: *id001
    loading: *id002
    critical_length: 40 mm
    backtest:
      lengths: [12 mm, 20 mm]
      folds: 2
    predict:
      found_at_10: {length: 10}
    sampling: {chains: 2, draws: 600, warmup: 400}
  rates:
    kind: crack_growth
    data: rates.csv
    simulated: true
    units: {stress_intensity_range: MPa sqrt(m), rate: mm/cycle}
    predict:
      cruise: {stress_ratio: 0.5, stress_intensity_range: 12}
    sampling: {chains: 2, draws: 600}
