title: Blade life from engine inspections
analyses:
  blades:
    kind: life
    data: blades.csv
    simulated: true
    units: &id001 {age: h}
    distribution: weibull
    priors: {shape: 'lognormal(0.9, 0.7)'}
    predict: &id002
      overhaul: {age: 5000}
    sampling: {chains: 2, draws: 600}
  engines:
    kind: life
    data: engines.csv
    simulated: true
    columns: {group: engine, age: hours, failed: cracked}
    units: {age: h}
    distribution: lognormal
    sampling: {chains: 2, draws: 600}
  lognormal:
    kind: life
    data: blades.csv
    simulated: true
    units: *id001
    distribution: lognormal
    predict: *id002
    sampling: {chains: 2, draws: 600}
