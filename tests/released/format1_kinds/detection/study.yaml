title: What size of crack does this inspection find?
analyses:
  hit_miss:
    kind: detection
    data: hit_miss.csv
    simulated: true
    units: {length: mm}
    predict:
      critical: {length: 2.5}
    sampling: {chains: 2, draws: 600}
  eddy_current:
    kind: detection
    data: eddy_current.csv
    simulated: true
    units: {length: mm}
    signal: {threshold: 250, floor: 50, saturation: 750}
    sampling: {chains: 2, draws: 600}
