title: Lives from inspections, field records and an accelerated test
analyses:
  blades:
    kind: life
    # One row for each inspection: age, inspected, failed.
    # Also accepted: age, status (failed or survived); or after, by; each with an optional count.
    simulate: {truth: {scale: 9000, shape: 2.5}, records: 12, parts: 40, ages: [1000, 7000]}
    # If your headings differ: columns: {age: hours, failed: cracked}
    # Add `group: engine` there to let life differ from engine to engine, and `group_spread: own` for its shape too.
    units: {age: h}
    distribution: weibull  # or lognormal, or normal
    # What you knew before these records. Leave it out for weak defaults. A plain number fixes the shape.
    priors: {shape: "lognormal(0.9, 0.7)"}
    # How many of today's sound parts will have failed by this age?
    predict:
      overhaul: {age: 5000}

  pumps:
    kind: life
    # Two modes compete, and the records began when the pumps were already in service.
    simulate:
      truth: {mode.bearing.scale: 6000, mode.bearing.shape: 3.5, mode.seal.scale: 30000, mode.seal.shape: 1.1}
      records: 120
      ages: [1500, 7000]
      entry: 0.4
      form: lives
    # `mode` is blank for a survivor. `entry` is the age at which a part entered the records.
    # For dates in place of ages: columns: {installed: HEADING, failed_on: HEADING}, with `as_of: 2024-03-31`.
    columns: {mode: mode, entry: entry}
    units: {age: h}
    # Which pumps are likeliest to fail in the next 500 h?
    predict:
      next: {further: 500}
    # At what age should a pump be replaced, if a failure costs eight planned replacements?
    costs: {planned: 1, failure: 8}

  insulation:
    kind: life
    # An accelerated test. Add `load` for the inverse power law.
    simulate:
      truth: {mu: 8.5, sigma: 0.5, activation_energy: 0.7}
      records: 45
      ages: [5000, 5000]
      temperatures: [150, 175, 200]
      form: lives
    columns: {temperature: temperature}
    units: {age: h, temperature: degC}
    distribution: lognormal
    predict:
      use: {temperature: 120}
