# sinew run examples/lasso-2019-selectors.yaml --data ninapro-db1.zip
# The thesis's benchmark: five selectors before three classifiers, each with its curve of accuracy against the count of features.
# It takes ten splits and every count up to 100. Raise repeats, and add counts, for that.
preset: lasso-2019
replication: true
split: { holdOut: { by: segment, testFraction: 0.3, repeats: 3 } }
report: { featureCounts: [5, 10, 20, 50] }
sweep:
  - { name: network on ReliefF, transforms: &relieff [{ type: relieff, keep: 88 }] }
  - { name: kNN on ReliefF, transforms: *relieff, classifier: &knn { type: knn, neighbours: auto, ties: nearest } }
  - { name: Parzen on ReliefF, transforms: *relieff, classifier: parzen }
  - { name: network on CFS, transforms: &cfs [cfs] }
  - { name: kNN on CFS, transforms: *cfs, classifier: *knn }
  - { name: Parzen on CFS, transforms: *cfs, classifier: parzen }
  - { name: network on correlation, transforms: &correlation [{ type: correlation, keep: 88 }] }
  - { name: kNN on correlation, transforms: *correlation, classifier: *knn }
  - { name: Parzen on correlation, transforms: *correlation, classifier: parzen }
  - { name: network on gain ratio, transforms: &gain [{ type: gain-ratio, keep: 88 }] }
  - { name: kNN on gain ratio, transforms: *gain, classifier: *knn }
  - { name: Parzen on gain ratio, transforms: *gain, classifier: parzen }
  - { name: network on single features, transforms: &single [{ type: single-feature, keep: 88 }] }
  - { name: kNN on single features, transforms: *single, classifier: *knn }
  - { name: Parzen on single features, transforms: *single, classifier: parzen }
