# sinew run examples/cunha-2015-mtd4.yaml --data ninapro-db1.zip
# The study's grid for MTD4, the window's maximum. A setting that misses most movements can score well on the few that it finds,
# so choose one by what it detects: sinew segment --data ninapro-db1.zip --method mtd4 --tune-on 1,2
preset: cunha-2015
replication: true
segments: { from: mtd4 }
sweep:
  segments.level:
    [
      0.01,
      0.02,
      0.03,
      0.04,
      0.05,
      0.06,
      0.07,
      0.08,
      0.09,
      0.1,
      0.11,
      0.12,
      0.13,
      0.14,
      0.15,
      0.16,
      0.17,
      0.18,
      0.19,
      0.2,
      0.21,
      0.22,
      0.23,
      0.24,
      0.25,
    ]
