title: Crack prognosis for a shaft in tension and torsion
analyses:
  shaft:
    kind: prognosis
    data: shaft.csv
    simulated: true
    units: {length: mm, load: kN m, intensity: MPa sqrt(m), stress: MPa}
    intensity: {file: intensity.csv, shear_ratio: 0.7}
    loading:
      block_cycles: [0, 500]
      minimum: {mean: 8, sd: 2}
      maximum: {mean: 24, sd: 2}
    law: {type: threshold_paris, coefficient: 6.5e-13, exponent: 3.9, threshold: 6, threshold_exponent: 0.75, rate_unit: m/cycle,
      intensity_unit: MPa sqrt(m)}
    retardation: {exponent: 1.3, yield_strength: 1400 MPa, zone_constant: 0.159}
    material:
      thresholds: [5.7, 6.0, 6.4, 5.9]
      fatigue_limits: [132, 145, 139, 150]
      geometry_factor: 1.12
    measurement: {sd: 0.04, floor: 0.45}
    critical_length: 4 mm
    horizon: 3000
    sampling: {chains: 2, draws: 600}
