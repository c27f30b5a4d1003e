title: Initial flaws from a teardown, and a later inspection
analyses:
  teardown:
    kind: initial_flaw
    data: teardown.csv
    simulated: true
    units: {age: cycle, length: mm}
    growth_table: {file: growth.csv, length_unit: mm}
    critical_length: 5 mm
    priors: {growth_sd: 'lognormal(-2.1, 0.3)'}
    predict:
      overhaul: {age: 30000}
    sampling: {chains: 2, draws: 600}
  inspection:
    kind: initial_flaw
    earlier: {analysis: teardown}
    data: inspections.csv
    simulated: true
    units: {age: cycle, length: mm}
    growth_table: {file: growth.csv, length_unit: mm}
    critical_length: 5 mm
    detection: {a50: 0.6 mm, a90: 1.2 mm}
    sampling: {chains: 2, draws: 600}
