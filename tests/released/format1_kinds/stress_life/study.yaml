title: S-N curves of a steel and an aluminium alloy
analyses:
  steel:
    kind: stress_life
    data: steel.csv
    simulated: true
    units: {stress: MPa, life: kilocycle}
    stress_measure: amplitude
    model: random_fatigue_limit
    predict:
      service: {stress: 340}
      duty:
        spectrum:
          values:
            stress: [480, 400, 350]
            cycles: [10, 200, 3000]
    sampling: {chains: 2, draws: 600}
  aluminium:
    kind: stress_life
    data: aluminium.csv
    simulated: true
    units: {stress: MPa, life: cycle}
    stress_measure: maximum
    stress_ratio: 0.1
    model: basquin
    distribution: weibull
    mean_stress_correction: {method: walker, exponent: 0.6}
    predict:
      reversed: {stress: 130, stress_ratio: -1}
      flight: {history: flight.csv}
    sampling: {chains: 2, draws: 600}
