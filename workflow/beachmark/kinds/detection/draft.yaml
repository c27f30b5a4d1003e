# What `beachmark init --data` looks for in a table, and what it asks.
roles:
  length: {holds: each crack's true length, words: length size depth}
  detected: {holds: whether each crack was found, content: found, words: detected found hit miss result}
  signal: {holds: each crack's signal, words: signal response amplitude ahat hat}
layouts:
  - {needs: [length, detected]}
  - needs: [length, signal]
    keys:
      signal: "Above which signal is a crack called, and where does the scale end? For example, {threshold: 250, floor: 50, saturation: 750}."
