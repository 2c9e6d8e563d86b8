# sinew run examples/pires-2023-classifiers.yaml --data emg-fmg.zip [--preset pires-2023-emg | pires-2023-fmg]
# The study's 33 classifiers, on its pooled split. Set replication to false for five folds by recording.
preset: pires-2023
replication: true
sweep:
  classifier:
    - fine-tree
    - medium-tree
    - coarse-tree
    - linear-discriminant
    - quadratic-discriminant
    - efficient-logistic-regression
    - efficient-linear-svm
    - gaussian-naive-bayes
    - kernel-naive-bayes
    - linear-svm
    - quadratic-svm
    - cubic-svm
    - fine-gaussian-svm
    - medium-gaussian-svm
    - coarse-gaussian-svm
    - fine-knn
    - medium-knn
    - coarse-knn
    - cosine-knn
    - cubic-knn
    - weighted-knn
    - boosted-trees
    - rusboosted-trees
    - bagged-trees
    - subspace-discriminant
    - subspace-knn
    - narrow-network
    - medium-network
    - wide-network
    - bilayered-network
    - trilayered-network
    - svm-kernel
    - logistic-regression-kernel
