# sinew run examples/rezende-voting-sensors.yaml --data 3dc.zip
# The study's two tables: each of eight sensors alone, and then growing sets of voters.
preset: rezende-voting
replication: true
split: { per: subject, only: { label: [pinch, chuck-grip] }, chronological: { test: 2, fewestToTrain: 2 } }
sweep:
  classifier.sensors:
    - [1]
    - [2]
    - [3]
    - [4]
    - [5]
    - [6]
    - [7]
    - [8]
    - [1, 2, 3, 4]
    - [1, 2, 3, 4, 5]
    - [1, 2, 3, 4, 5, 6]
    - [1, 2, 3, 4, 5, 6, 7]
    - [1, 2, 3, 4, 5, 6, 7, 8]
    - [3, 4]
