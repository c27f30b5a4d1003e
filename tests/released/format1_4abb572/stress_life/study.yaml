title: S-N curves and fatigue limits
analyses:
  shafts:
    kind: stress_life
    data: shafts.csv
    simulated: true
    units: {stress: MPa, life: cycle}
    stress_measure: amplitude
    model: knee
    predict:
      service: {stress: 400}
      design: {life: 2.0e6}
      duty:
        spectrum:
          values:
            stress: [440, 360, 310, 250]
            cycles: [10, 200, 2000, 10000]
        miner: haibach
    sampling: {chains: 2, draws: 600}
  staircase:
    kind: stress_life
    data: staircase.csv
    simulated: true
    units: {stress: MPa}
    stress_measure: amplitude
    model: staircase
    predict:
      service: {stress: 315}
    sampling: {chains: 2, draws: 600}
  superalloy:
    kind: stress_life
    data: superalloy.csv
    simulated: true
    units: {stress: MPa, life: kilocycle}
    stress_measure: amplitude
    model: quadratic
    predict:
      service: {stress: 700}
    sampling: {chains: 2, draws: 600}
