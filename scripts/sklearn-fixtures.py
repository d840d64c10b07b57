"""Writes test/fixtures/sklearn.json: seeded synthetic inputs, and what scikit-learn makes of them."""
import json
import warnings
from pathlib import Path

import numpy as np
import sklearn
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression, Ridge, RidgeClassifierCV, RidgeCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import KBinsDiscretizer, MinMaxScaler, OneHotEncoder, PowerTransformer, StandardScaler
from sklearn.tree import DecisionTreeClassifier

warnings.simplefilter("ignore")
random = np.random.default_rng(1)
ALPHAS = 10 ** np.arange(-3, 5.1, 0.5)


def with_gaps(values, share):
    return np.where(random.random(values.shape) < share, np.nan, values)


def steps():
    series = {
        "skewed": random.lognormal(1, 0.8, 60).round(3),
        "mixed": (random.gamma(2, 2, 60) - 2).round(3),
        "negative": (1 - random.lognormal(1, 0.6, 60)).round(3),
        "ties": random.poisson(1, 60).astype(float),
        "clumps": random.normal(np.tile([0, 10, 25], 20), 1).round(3),
        "gaps": with_gaps(random.lognormal(0, 1, 60).round(3), 0.2),
    }

    def case(name, kind, options, model):
        values = series[name][:, None]
        model.fit(values[:45])
        return {"series": name, "type": kind, "options": options, "expected": model.transform(values).T}

    cases = [
        case(name, "Discretizer", {"bins": 4, "strategy": strategy}, KBinsDiscretizer(4, encode="ordinal", strategy=strategy))
        for name in ("skewed", "mixed", "ties")
        for strategy in ("uniform", "quantile")
    ]
    cases.append(case("clumps", "Discretizer", {"bins": 3, "strategy": "ckmeans"}, KBinsDiscretizer(3, encode="ordinal", strategy="kmeans")))
    powers = [(name, "yeo-johnson") for name in ("skewed", "mixed", "negative", "ties", "gaps")]
    for name, method in powers + [("skewed", "box-cox"), ("gaps", "box-cox")]:
        for standardize in (True, False):
            model = PowerTransformer(method, standardize=standardize)
            cases.append(case(name, "PowerTransformer", {"method": method, "standardize": standardize}, model))
    for strategy in ("mean", "median"):
        model = SimpleImputer(strategy=strategy, add_indicator=True)
        cases.append(case("gaps", "Imputer", {"strategy": strategy, "addIndicator": True}, model))

    chain = make_pipeline(SimpleImputer(), PowerTransformer(), MinMaxScaler()).fit(series["gaps"][:, None])
    outputs = np.linspace(0, 0.9, 7)[:, None]
    inverse = {"outputs": outputs[:, 0], "expected": chain[1:].inverse_transform(outputs)[:, 0]}

    cities = ["Oslo", None, "Lima", "Oslo", None]
    one_hot = {"cities": cities, "expected": OneHotEncoder().fit_transform(np.array(cities)[:, None]).toarray()}

    trees = []
    for count in (2, 3):
        codes = np.digitize(series["mixed"] + random.normal(0, 1.5, 60), [1, 4][: count - 1])
        labels = np.array(["mid", "high", "low"])[codes]
        tree = DecisionTreeClassifier(max_depth=2, min_samples_leaf=3).fit(series["mixed"][:, None], labels)
        trees.append({"labels": labels, "expected": tree.predict_proba(series["mixed"][:, None]).T})
    return {"series": series, "cases": cases, "inverse": inverse, "oneHot": one_hot, "trees": trees}


def task(train_rows, test_rows, width, gaps):
    x = random.normal(0, 1, (train_rows + test_rows, width))
    x = (x + 0.7 * x[:, [0]]).round(2)
    y = (x[:, 0] + np.sin(2 * x[:, 1]) + x[:, 2] * x[:, 3] / 2 + random.normal(0, 0.3, len(x))).round(3)
    x = with_gaps(x, gaps)
    labels = {"0": y, "2": np.digitize(y, [0.5]), "3": np.digitize(y, [-0.4, 1])}
    return x[:train_rows], x[train_rows:], {count: values[:train_rows] for count, values in labels.items()}


def models():
    def linear(model):
        return make_pipeline(StandardScaler(), SimpleImputer(strategy="constant"), model)

    def logistic(alpha):
        return linear(LogisticRegression(C=1 / alpha, tol=1e-12, max_iter=10_000, solver="newton-cg"))

    tasks = {"tall": task(200, 12, 4, 0.1), "wide": task(24, 8, 130, 0)}
    wanted = [("tall", "trees", None, 0, HistGradientBoostingRegressor())]
    for name in tasks:
        wanted += [(name, "ridge", alpha, 0, linear(Ridge(alpha))) for alpha in (1, 30)]
        wanted += [(name, "ridge", "auto", 0, linear(RidgeCV(ALPHAS)))]
        wanted += [(name, "ridge", alpha, count, logistic(alpha)) for alpha, count in ((1, 2), (5, 3))]
    # Classes have few distinct gradients, so splits on different columns often tie. Two columns leave no tie that matters.
    train, test, labels = tasks["tall"]
    tasks["narrow"] = (train[:, :2], test[:, :2], labels)
    wanted += [("narrow", "trees", None, count, HistGradientBoostingClassifier()) for count in (2, 3)]
    wanted += [("wide", "ridge", None, count, linear(RidgeClassifierCV(ALPHAS))) for count in (2, 3)]

    cases = []
    for name, kind, alpha, count, model in wanted:
        train, test, labels = tasks[name]
        model.fit(train, labels[str(count)])
        # Edges that part the training rows alike are tied, so trees need agree only on those rows.
        test = train[:40] if kind == "trees" else test
        output = "probabilities" if hasattr(model, "predict_proba") else "classes" if count else "values"
        expected = model.predict_proba(test).T if output == "probabilities" else model.predict(test)
        cases.append({"task": name, "model": kind, "alpha": alpha, "classes": count, "output": output, "expected": expected})
    return {"tasks": {name: {"train": a.T, "test": b.T, "labels": c} for name, (a, b, c) in tasks.items()}, "cases": cases}


fixtures = {"source": f"scikit-learn {sklearn.__version__}", "steps": steps(), "models": models()}
text = json.dumps(fixtures, default=lambda array: array.tolist(), separators=(",", ":")).replace("NaN", "null")
(Path(__file__).parent.parent / "test/fixtures/sklearn.json").write_text(text + "\n")
