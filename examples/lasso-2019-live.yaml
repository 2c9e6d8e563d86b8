# sinew calibrate arm --gestures pinch,lateral,tripod --repetitions 15 --hold-ms 5000 --rest-ms 5000 --experiment examples/lasso-2019-live.yaml
# sinew calibrate arm --try-out --plot attempt.svg
# The study's live trainer: kNN and a network on the best 20 features of each whole repetition.
preset: lasso-2019
movements: null
transforms: [{ type: relieff, keep: 20 }]
split: { kFold: { by: repetition, folds: 5 } }
sweep:
  - { name: kNN, classifier: { type: knn, neighbours: 3, ties: nearest } }
  - { name: network }
