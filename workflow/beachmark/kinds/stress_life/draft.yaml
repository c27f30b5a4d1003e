# What `beachmark init --data` looks for in a table, and what it asks.
roles:
  stress: {holds: each test's stress, words: stress amplitude range sa smax load}
  life: {holds: "each test's life", words: life cycle cycles kilocycles nf n}
  status: {holds: whether each specimen failed or ran out, content: status, words: status result outcome state event failed failure censored censoring runout fracture}
  stress_ratio: {holds: each test's stress ratio, words: r ratio}
  mean_stress: {holds: each test's mean stress, words: mean sm}
layouts:
  - needs: [stress, life]
    may_have: [status, stress_ratio, mean_stress]
    keys:
      stress_measure: Is each stress an amplitude, a range or a maximum? Write one of those words.
