# sinew run examples/pires-2023-rankers.yaml --data emg-fmg.zip
# The cubic SVM behind each of the study's five rankers, which keep 30, 24 or 18 of the 36 features.
preset: pires-2023
replication: true
sweep:
  transforms: [[mrmr], [chi-square], [relieff], [anova], [kruskal-wallis]]
  transforms.0.keep: [30, 24, 18]
