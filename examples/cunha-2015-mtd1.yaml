# sinew run examples/cunha-2015-mtd1.yaml --data ninapro-db1.zip
# The study's grid for MTD1, the descending threshold. A setting that misses most movements can score well on the few that it finds,
# so choose one by what it detects: sinew segment --data ninapro-db1.zip --method mtd1 --tune-on 1,2
preset: cunha-2015
replication: true
segments: { from: mtd1 }
sweep:
  segments.decay: [0.75, 0.8, 0.85, 0.9, 0.95]
  segments.floor: [0.05, 0.1, 0.15, 0.2, 0.25]
