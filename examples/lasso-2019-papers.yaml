# sinew run examples/lasso-2019-papers.yaml --data ninapro-db1.zip
# The two papers before the thesis: A, of Viveros-Melo et al. (2018), and B, of Lasso-Arciniegas et al. (2018).
# They take 30 splits. Raise repeats for that.
preset: lasso-2019
replication: true
split: { holdOut: { by: segment, testFraction: 0.25, repeats: 5 } }
sweep:
  - name: A with the network
    features: &features
      - IAV
      - MAV
      - RMS
      - VAR
      - SD
      - MEDIAN
      - ENTROPY
      - { type: IAV, wavelet: &details { name: db2, levels: 3, approximation: false } }
      - { type: MAV, wavelet: *details }
      - { type: RMS, wavelet: *details }
      - { type: VAR, wavelet: *details }
      - { type: SD, wavelet: *details }
      - { type: MEDIAN, wavelet: *details }
      - { type: ENTROPY, wavelet: *details }
    movements: &greedy { by: greedy, count: 10 }
    transforms: &best60 [{ type: relieff, keep: 60 }]
  - { name: A with kNN, features: *features, movements: *greedy, transforms: *best60, classifier: knn }
  - { name: A with Parzen, features: *features, movements: *greedy, transforms: *best60, classifier: parzen }
  - { name: B with the network, transforms: &best20 [{ type: relieff, keep: 20 }] }
  - { name: B with kNN, transforms: *best20, classifier: { type: knn, neighbours: auto, ties: nearest } }
  - { name: B with Parzen, transforms: *best20, classifier: parzen }
