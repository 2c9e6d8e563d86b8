# sinew identify examples/tosin-2023-learners.yaml --data biopatrec.zip
# Our learner beside the thesis's own algorithm. docs/quality.md lists the controls that `treatment.learner` adds.
preset: tosin-2023
segments: { from: labels, rest: exclude, trimFraction: 0.15 }
split: { per: subject, test: { repetition: 2 } }
sweep:
  - { name: tosin }
  - { name: tosin-thesis, treatment: tosin-thesis }
  - { name: the same with shuffled windows, treatment: { type: tosin-thesis, shuffle: true } }
