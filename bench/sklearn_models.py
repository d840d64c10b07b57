"""Fits scikit-learn's models on the tasks that arrive as JSON, and prints each one's predictions and CPU seconds."""
import json
import sys
import time

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor
from sklearn.linear_model import RidgeClassifierCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


def run(task):
    train, test = (np.array(task[part], dtype=float).T for part in ("train", "test"))
    if task["model"] == "ridge":
        model = make_pipeline(StandardScaler(), RidgeClassifierCV(alphas=np.logspace(-3, 3, 10)))
    else:
        model = (HistGradientBoostingClassifier if task["classes"] else HistGradientBoostingRegressor)(random_state=0)
    start = time.process_time()
    model.fit(train, task["labels"])
    if task["model"] == "ridge":
        predicted = np.eye(task["classes"])[model.predict(test)].T
    else:
        predicted = model.predict_proba(test).T if task["classes"] else model.predict(test)
    return {"seconds": time.process_time() - start, "predicted": predicted.tolist()}


print(json.dumps(run(json.load(sys.stdin))))
