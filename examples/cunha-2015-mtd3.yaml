# sinew run examples/cunha-2015-mtd3.yaml --data ninapro-db1.zip
# The study's grid for MTD3, the net change. A setting that misses most movements can score well on the few that it finds,
# so choose one by what it detects: sinew segment --data ninapro-db1.zip --method mtd3 --tune-on 1,2
preset: cunha-2015
replication: true
segments: { from: mtd3 }
sweep:
  segments.rise: [0.05, 0.1, 0.15, 0.2, 0.25]
  segments.fall: [-0.05, -0.1, -0.15, -0.2, -0.25]
