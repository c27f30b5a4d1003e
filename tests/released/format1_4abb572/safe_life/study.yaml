title: Rotor-head fittings in service
analyses:
  fittings:
    kind: safe_life
    data: fittings.csv
    simulated: true
    units: {age: h, stress: MPa, depth: mm, curve_life: megacycle}
    spectrum:
      values:
        stress: [190, 155, 130, 110, 90]
        cycles: [2, 40, 600, 3000, 6000]
    stress_measure: amplitude
    priors: {beta: 'lognormal(-1.05, 0.1)', gamma: 'normal(0.6, 0.05)', endurance_limit: 'lognormal(5, 0.1)'}
    scatter:
      covariance:
      - [0.01, -0.0025, 0.0016]
      - [-0.0025, 0.0025, -0.0012]
      - [0.0016, -0.0012, 0.0064]
      degrees_of_freedom: 12
    corrosion:
      onset: {shape: 1.2, scale: 6000}
      depth: {shape: 1.4, scale: 0.4}
      knockdown: {midpoint: 1.1, width: 0.3}
    predict:
      next_check: {further_service: 200}
      overhaul: {further_service: 1000}
    risk: 0.01
    sampling: {chains: 2, draws: 600}
