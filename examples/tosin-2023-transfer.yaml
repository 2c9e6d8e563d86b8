# sinew run examples/tosin-2023-transfer.yaml --data biopatrec.zip
# An agent that was trained on the other people goes on learning on each new person, in front of that person's own SVM.
preset: tosin-2023
segments: { from: labels, rest: exclude, trimFraction: 0.15 }
split: { per: subject, test: { repetition: 2 } }
contaminate: { kinds: [blocks], snrDb: -10 }
sweep:
  - name: online transfer
    treatment: &online { type: tosin, pooled: true, online: true }
    treatmentTransfer: { from: others }
  - { name: its fifth pass, treatment: *online, treatmentTransfer: { from: others, passes: 5 } }
  - { name: transfer without learning, treatment: { type: tosin, pooled: true }, treatmentTransfer: { from: others } }
  - { name: the person's own agent }
  - { name: no treatment, treatment: null }
  - { name: no noise, treatment: null, contaminate: null }
