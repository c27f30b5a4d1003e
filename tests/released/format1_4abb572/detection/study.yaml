title: What size of crack does this inspection find?
analyses:
  eddy_current:
    kind: detection
    data: eddy_current.csv
    simulated: true
    units: {length: mm}
    signal: {threshold: 250, floor: 50, saturation: 750}
    sampling: {chains: 2, draws: 600}
  round_robin:
    kind: detection
    data: round_robin.csv
    simulated: true
    columns: {crack: crack, inspector: inspector}
    units: {length: mm}
    signal: {threshold: 250, floor: 100}
    sampling: {chains: 2, draws: 600}
  poor_access:
    kind: detection
    data: poor_access.csv
    simulated: true
    units: {length: mm}
    ceiling: true
    predict:
      critical: {length: 5}
    sampling: {chains: 2, draws: 600}
