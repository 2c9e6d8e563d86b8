# sinew identify examples/tosin-2023-search.yaml --data biopatrec.zip
# The values that the study searched, each varied from its chosen setting, on one subject as in the study.
# The study trains a learner for each channel, for 100 episodes. One for all channels, and 10, keep this quick.
preset: tosin-2023
treatment: { type: tosin-thesis, episodes: 10, pooled: true }
segments: { from: labels, rest: exclude, trimFraction: 0.15 }
split: { per: subject, only: { subject: 1 }, test: { repetition: 2 } }
sweep:
  - { name: the study's choice }
  - { treatment.hiddenUnits: 2 }
  - { treatment.hiddenUnits: 4 }
  - { treatment.hiddenUnits: 16 }
  - { treatment.hiddenUnits: 32 }
  - { treatment.hiddenUnits: 64 }
  - { treatment.learningRate: 0.005 }
  - { treatment.learningRate: 0.01 }
  - { treatment.learningRate: 0.1 }
  - { treatment.learningRate: 0.5 }
  - { treatment.learningRate: 1 }
  - { treatment.discount: 0.7 }
  - { treatment.discount: 0.8 }
  - { treatment.discount: 0.9 }
  - { treatment.discount: 0.95 }
  - { treatment.discount: 0.97 }
  - { treatment.lookAhead: 5 }
  - { treatment.lookAhead: 50 }
  - { treatment.lookAhead: 100 }
  - { treatment.windowMs: 100 }
  - { treatment.windowMs: 200 }
  - { treatment.windowMs: 500 }
