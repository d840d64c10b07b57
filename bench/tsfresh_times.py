"""Prints tsfresh's milliseconds a series for each preset, on one thread. The series come as JSON on stdin."""

import json
import sys
import time
import warnings

import pandas as pd
from tsfresh import extract_features
from tsfresh.feature_extraction import ComprehensiveFCParameters, EfficientFCParameters

warnings.simplefilter("ignore")
frame = pd.DataFrame(json.load(sys.stdin))
frame["time"] = pd.to_datetime(frame["time"])
frame = frame.set_index("time")


def milliseconds_per_series(settings):
    start = time.perf_counter()
    result = extract_features(
        frame, column_id="id", default_fc_parameters=settings, n_jobs=0, disable_progressbar=True
    )
    return 1000 * (time.perf_counter() - start) / len(result)


presets = {"efficient": EfficientFCParameters(), "comprehensive": ComprehensiveFCParameters()}
print(json.dumps({name: min(milliseconds_per_series(each) for _ in range(3)) for name, each in presets.items()}))
