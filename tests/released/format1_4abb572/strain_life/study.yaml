title: Strain-life of a steel
analyses:
  means:
    kind: strain_life
    data: means.csv
    simulated: true
    columns: {mean_stress: mean_stress}
    units: {life: cycle, stress: MPa}
    measure: amplitude
    modulus: 205 GPa
    mean_stress_correction: {method: swt}
    predict:
      bolt: {strain: 0.0025, mean_stress: 150}
    sampling: {chains: 2, draws: 600}
  batch:
    kind: strain_life
    data: batch.csv
    simulated: true
    units: {life: cycle}
    measure: amplitude
    modulus: 205 GPa
    handbook: {strength_coefficient: 1100 MPa, strength_exponent: -0.09, ductility_coefficient: 0.6, ductility_exponent: -0.58,
      tolerance: 0.1}
    at: {strain: 0.004}
    sampling: {chains: 2, draws: 600}
