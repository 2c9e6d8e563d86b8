# sinew run examples/tosin-2023-channels.yaml --data biopatrec.zip
# The study's second experiment: movements with one channel or several contaminated, with and without the agent.
# Change snrDb for its other levels, from -30 to 10.
preset: tosin-2023
segments: { from: labels, rest: exclude, trimFraction: 0.15 }
split: { per: subject, test: { repetition: 2 } }
contaminate: { kinds: [blocks], snrDb: -10 }
sweep:
  contaminate.channels: [[1], [2], [3], [4], [1, 2], [1, 2, 3, 4]]
  treatment: [null, tosin]
