# What `beachmark init --data` looks for in a table, and what it asks.
roles:
  strain: {holds: each test's total strain, words: strain}
  life: {holds: "each test's life", words: life cycle cycles reversals nf}
  status: {holds: whether each specimen failed or ran out, content: status, words: status result outcome state event failed failure censored censoring runout fracture}
  stress: {holds: each test's stabilised stress, words: stress}
layouts:
  - needs: [strain, life]
    may_have: [status, stress]
    keys:
      measure: Is each strain an amplitude or a range? Write one of those words.
      modulus: What is Young's modulus? For example, 205 GPa.
