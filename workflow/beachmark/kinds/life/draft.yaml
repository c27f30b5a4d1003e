# What `beachmark init --data` looks for in a table, and what it asks.
roles:
  age: {holds: each part's age when it failed or was last seen, words: age life time hours hrs cycle cycles flights km miles mileage tsn csn}
  status: {holds: whether each part failed or survived, content: status, words: status result outcome state event failed failure censored censoring runout fracture}
  count: {holds: how many parts each row stands for, words: count quantity qty}
  inspected: {holds: how many parts were inspected, words: inspected examined checked}
  failed: {holds: how many of those had failed, words: failed failures cracked}
  after: {holds: the age at which each part was last seen sound, words: after from sound lower}
  by: {holds: the age by which it had failed, words: by to found upper}
  installed: {holds: the date on which each part entered service, content: dates, words: installed installation fitted commissioned start}
  failed_on: {holds: the date on which it failed, content: dates, words: failed failure}
  removed_on: {holds: the date on which a sound part was removed, content: dates, words: removed removal retired}
  entry: {holds: the age at which each part entered the records, words: entry}
  mode: {holds: each failure's mode, content: names, words: mode}
  temperature: {holds: each part's temperature, words: temperature temp celsius}
  load: {holds: each part's load}
layouts:
  - {needs: [age, status], may_have: [count], if_found: [entry, mode, temperature, load]}
  - {needs: [age, inspected, failed], if_found: [entry, mode, temperature, load]}
  - {needs: [after, by], may_have: [count], if_found: [entry, mode, temperature, load]}
  - {needs: [age, mode], may_have: [count], if_found: [entry, temperature, load]}
  - needs: [installed, failed_on]
    may_have: [count]
    if_found: [removed_on, mode]
    units: {age: "In which unit should ages be given? For example, day or year."}
    keys: {as_of: "On which day were the parts in service last known sound? For example, 2024-03-31."}
