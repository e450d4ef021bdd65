"""What a user would write instead of `specbridge identify`. Usage: SAMPLES.csv LIBRARY.csv"""

import sys

import pandas as pd
from scipy.spatial.distance import cdist

samples, library = (pd.read_csv(path, index_col=0) for path in sys.argv[1:])
for name, distances in zip(samples, cdist(samples.T, library.T, "cosine"), strict=True):
    print(name, library.columns[distances.argmin()])
