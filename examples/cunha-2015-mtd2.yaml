# sinew run examples/cunha-2015-mtd2.yaml --data ninapro-db1.zip
# The study's grid for MTD2, the single threshold. A setting that misses most movements can score well on the few that it finds,
# so choose one by what it detects: sinew segment --data ninapro-db1.zip --method mtd2 --tune-on 1,2
preset: cunha-2015
replication: true
segments: { from: mtd2 }
sweep:
  segments.peakToMean: [60, 80, 100]
  segments.meanMultiple: [2, 5, 8]
  segments.peakDivisor: [2, 5, 8]
