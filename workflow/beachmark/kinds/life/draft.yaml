# What `beachmark init --data` looks for in a table, and what it asks.
roles:
  age: {holds: each part's age when it failed or was last seen, words: age life time hours hrs cycle cycles flights km miles mileage tsn csn}
  status: {holds: whether each part failed or survived, content: status, words: status result outcome state event failed failure censored censoring runout fracture}
  count: {holds: how many parts each row stands for, words: count quantity qty}
  inspected: {holds: how many parts were inspected, words: inspected examined checked}
  failed: {holds: how many of those had failed, words: failed failures cracked}
  after: {holds: the age at which each part was last seen sound, words: after from sound lower}
  by: {holds: the age by which it had failed, words: by to found upper}
layouts:
  - {needs: [age, status], may_have: [count]}
  - {needs: [age, inspected, failed]}
  - {needs: [after, by], may_have: [count]}
