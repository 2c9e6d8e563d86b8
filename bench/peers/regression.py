"""Fits scikit-learn's regressors on the tables in a folder, and prints each one's processor time and R²."""
import json
import sys
import time

import numpy as np
from sklearn import ensemble, kernel_approximation, linear_model, metrics, neighbors, neural_network, svm
from sklearn.multioutput import MultiOutputRegressor
from sklearn.pipeline import make_pipeline

folder, columns, targets = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
read = lambda name, width: np.fromfile(f"{folder}/{name}", np.float32).reshape(-1, width)
train_x, test_x = read("train.features", columns), read("test.features", columns)
train_y, test_y = read("train.targets", targets), read("test.targets", targets)
trees = {"max_features": 1 / 3, "random_state": 0}
MODELS = {
    "LinearRegression": linear_model.LinearRegression(),
    "Ridge": linear_model.Ridge(),
    "Nystroem and Ridge": make_pipeline(
        kernel_approximation.Nystroem(gamma=1 / columns, n_components=1000, random_state=0), linear_model.Ridge()
    ),
    "SVR": MultiOutputRegressor(svm.SVR(gamma=1 / columns)),
    "KNeighborsRegressor": neighbors.KNeighborsRegressor(),
    "RandomForestRegressor": ensemble.RandomForestRegressor(30, min_samples_leaf=5, **trees),
    "ExtraTreesRegressor": ensemble.ExtraTreesRegressor(30, min_samples_leaf=5, **trees),
    "GradientBoostingRegressor": MultiOutputRegressor(ensemble.GradientBoostingRegressor(**trees)),
    "MLPRegressor": neural_network.MLPRegressor(alpha=0.02, max_iter=30, n_iter_no_change=30, random_state=0),
}

results = {}
for name, model in MODELS.items():
    began = time.process_time()
    scaled = lambda values, by: (values - by.mean(0)) / by.std(0)
    model.fit(scaled(train_x, train_x), scaled(train_y, train_y))
    predicted = model.predict(scaled(test_x, train_x)) * train_y.std(0) + train_y.mean(0)
    results[name] = {"ms": 1000 * (time.process_time() - began), "r2": float(metrics.r2_score(test_y, predicted))}
print(json.dumps(results))
