# %% [markdown]
# # A rumour

# %% tags=["parameters"]
overrides = {}

# %%
import pandas as pd
from gossip import final_share

from epilib.report.style import panels
from epilib.study import Study

study = Study("21_rumour", overrides)
params = study.params
share = final_share(params.spread, params.forget.start)
values = pd.DataFrame({"spread": [params.spread], "high": params.forget.high, "share": share})
study.table(values, "table1_values", "The values.")
figure, axes = panels()
axes.bar("heard it", share)
study.figure(figure, "fig01_share", "Who heard it.")
