# sinew run examples/pires-2023-tuning.yaml --data emg-fmg.zip
# The study's five models, each tuned by 30 trials of Bayesian search, on all features and on two ranked sets.
# Inner folds hold out the nth contraction of every recording, which is as near to the study's pooled folds as a search goes.
preset: pires-2023
replication: true
split: { holdOut: { by: segment, testFraction: 0.2, stratified: false } }
search: { method: bayesian, trials: 30, folds: 5, by: repetition }
sweep:
  - name: quadratic SVM
    classifier: quadratic-svm
    search.space: &svm
      classifier.cost: { min: 0.001, max: 1000, log: true }
      classifier.multiclass: [one-against-one, one-against-all]
      classifier.standardize: [true, false]
  - {
      name: quadratic SVM on ANOVA 30,
      classifier: quadratic-svm,
      search.space: *svm,
      transforms: &anova30 [{ type: anova, keep: 30 }],
    }
  - {
      name: quadratic SVM on ReliefF 30,
      classifier: quadratic-svm,
      search.space: *svm,
      transforms: &relieff30 [{ type: relieff, keep: 30 }],
    }

  - { name: cubic SVM, search.space: *svm }
  - { name: cubic SVM on ReliefF 30, search.space: *svm, transforms: *relieff30 }
  - { name: cubic SVM on chi-square 18, search.space: *svm, transforms: [{ type: chi-square, keep: 18 }] }

  - name: fine kNN
    classifier: fine-knn
    search.space: &fine
      classifier.metric: &metrics [euclidean, manhattan, chebyshev, cubic, cosine]
      classifier.standardize: [true, false]
  - { name: fine kNN on ReliefF 30, classifier: fine-knn, search.space: *fine, transforms: *relieff30 }
  - { name: fine kNN on ANOVA 30, classifier: fine-knn, search.space: *fine, transforms: *anova30 }

  - name: weighted kNN
    classifier: weighted-knn
    search.space: &weighted
      classifier.neighbours: { min: 1, max: 385, log: true, whole: true }
      classifier.metric: *metrics
      classifier.weights: [equal, inverse, squared-inverse]
      classifier.standardize: [true, false]
  - { name: weighted kNN on ReliefF 30, classifier: weighted-knn, search.space: *weighted, transforms: *relieff30 }
  - { name: weighted kNN on ANOVA 30, classifier: weighted-knn, search.space: *weighted, transforms: *anova30 }

  # The study allows 1,000 epochs, which takes several times as long. The penalty runs from 1e-5 / n to 1e5 / n, for about 770 training rows.
  - name: wide network
    classifier: &network { type: wide-network, epochs: 100 }
    search.space: &wide
      classifier.activation: [relu, tanh, sigmoid, identity]
      classifier.penalty: { min: 1.3e-8, max: 130, log: true }
      classifier.standardize: [true, false]
  - {
      name: wide network on ReliefF 18,
      classifier: *network,
      search.space: *wide,
      transforms: [{ type: relieff, keep: 18 }],
    }
  - {
      name: wide network on chi-square 24,
      classifier: *network,
      search.space: *wide,
      transforms: [{ type: chi-square, keep: 24 }],
    }
