title: When to inspect, from a teardown and a detection trial
analyses:
  teardown:
    kind: initial_flaw
    data: teardown.csv
    simulated: true
    units: {age: flight, length: mm}
    growth_table: {file: growth.csv, length_unit: mm, cycles_unit: flight}
    critical_length: 12 mm
    priors: {growth_sd: 'lognormal(-2.1, 0.15)'}
    sampling: {chains: 2, draws: 600}
  trial:
    kind: detection
    data: trial.csv
    simulated: true
    units: {length: mm}
    sampling: {chains: 2, draws: 600}
  fastener_hole:
    kind: risk
    units: {age: flight, length: mm, stress: MPa}
    initial_flaw: {analysis: teardown}
    detection: {analysis: trial}
    repair_flaw: weibull(2, 0.08)
    critical_length: 12 mm
    fracture: {intensity_table: intensity.csv, toughness: 'normal(55, 3)', toughness_unit: MPa sqrt(m), peak_stress: 'gumbel(190,
        7)'}
    horizon: 20000
    risk_limit: 1.0e-07
    limit_on: mean
    schedule: fewest
    costs: {inspection: 1, repair: 15, failure: 200000}
    fleet: {file: fleet.csv, further: 8000, details: 4}
