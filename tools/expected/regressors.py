"""What scikit-learn's regressors predict for a small synthetic table."""
import numpy as np
from sklearn import ensemble, kernel_ridge, linear_model, metrics, multioutput, neural_network, svm

TRAINING_ROWS = 160


def expected():
    random = np.random.default_rng(7)
    x = np.round(random.uniform(-1, 1, (240, 3)) * [1, 10, 100] + [0, 5, -300], 3).astype(np.float32).astype(float)
    u = (x - x[:TRAINING_ROWS].mean(0)) / x[:TRAINING_ROWS].std(0)
    y = np.column_stack([np.sin(1.5 * u[:, 0]) + u[:, 1], 40 + 20 * np.abs(u[:, 2]) + 10 * u[:, 0]])
    y = np.round(y + random.normal(size=y.shape) * [0.05, 1], 3)
    mean, deviation = y[:TRAINING_ROWS].mean(0), y[:TRAINING_ROWS].std(0)
    each = multioutput.MultiOutputRegressor
    trees = {"max_features": 3, "min_samples_leaf": 5, "random_state": 0}
    # The first are the same problem solved twice. The others draw at random, so only their R² can agree.
    exact = [
        ({"type": "least-squares"}, linear_model.LinearRegression()),
        ({"type": "ridge", "alpha": 30}, linear_model.Ridge(30)),
        ({"type": "kernel-ridge", "alpha": 0.1}, kernel_ridge.KernelRidge(alpha=0.1, kernel="rbf", gamma=1 / 3)),
        ({"type": "kernel-ridge", "kernel": "polynomial"}, kernel_ridge.KernelRidge(kernel="poly", gamma=1 / 3)),
        ({"type": "svr", "cost": 3}, each(svm.SVR(C=3, gamma=1 / 3))),
    ]
    alike = [
        ({"type": "kernel-ridge", "alpha": 0.1, "centres": 80}, exact[2][1]),
        ({"type": "random-forest", "tries": 3}, ensemble.RandomForestRegressor(**trees)),
        ({"type": "extra-trees", "tries": 3}, ensemble.ExtraTreesRegressor(**trees)),
        ({"type": "gradient-boosting", "tries": 3}, each(ensemble.GradientBoostingRegressor(random_state=0))),
        (
            {"type": "mlp", "hidden": [32], "solver": "lbfgs"},
            neural_network.MLPRegressor([32], solver="lbfgs", alpha=1e-4 * TRAINING_ROWS, random_state=0),
        ),
    ]

    def predicted(model):
        model.fit(u[:TRAINING_ROWS], (y[:TRAINING_ROWS] - mean) / deviation)
        return model.predict(u[TRAINING_ROWS:]) * deviation + mean

    return {
        "table": [{"features": x, "targets": y, "trainingRows": TRAINING_ROWS}],
        "exact": [{"spec": spec, "predicted": predicted(model)[:12]} for spec, model in exact],
        "alike": [{"spec": spec, "r2": metrics.r2_score(y[TRAINING_ROWS:], predicted(model))} for spec, model in alike],
    }
