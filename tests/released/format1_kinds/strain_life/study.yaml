title: Strain-life of a steel
analyses:
  curve:
    kind: strain_life
    data: curve.csv
    simulated: true
    units: {life: cycle, stress: MPa}
    measure: amplitude
    modulus: 205 GPa
    predict:
      notch: {strain: 0.004}
      service: {life: 50000}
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
