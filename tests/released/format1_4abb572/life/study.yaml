title: Lives from inspections, field records and an accelerated test
analyses:
  pumps:
    kind: life
    data: pumps.csv
    simulated: true
    columns: {mode: mode, entry: entry}
    units: {age: h}
    predict:
      next: {further: 500}
    costs: {planned: 1, failure: 8}
    sampling: {chains: 2, draws: 600}
  insulation:
    kind: life
    data: insulation.csv
    simulated: true
    columns: {temperature: temperature}
    units: {age: h, temperature: degC}
    distribution: lognormal
    predict:
      use: {temperature: 120}
    sampling: {chains: 2, draws: 600}
