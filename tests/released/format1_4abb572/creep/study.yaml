title: Creep rupture of a boiler steel
analyses:
  steel:
    kind: creep
    data: steel.csv
    simulated: true
    units: {stress: MPa, temperature: degC, life: h, time: h}
    model: zhurkov
    predict:
      steady: {stress: 120, temperature: 600}
      design: {life: 10000, temperature: 600}
      cycling: {stress: 120, temperature: 600, temperature_amplitude: 15}
      daily:
        history:
          values:
            time: [0, 2, 18, 20, 24]
            stress: [40, 130, 130, 40, 40]
            temperature: [450, 605, 605, 450, 450]
    sampling: {chains: 2, draws: 600}
  heats:
    kind: creep
    data: heats.csv
    simulated: true
    columns: {heat: heat}
    units: {stress: MPa, temperature: degC, life: h}
    model: larson_miller
    degree: 1
    predict:
      design: {life: 100000, temperature: 550}
      service: {stress: 110, temperature: 600}
    sampling: {chains: 2, draws: 600}
