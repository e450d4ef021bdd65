// The mode of Measure. Each instrument opens in the one that was last used with it.

import { keep, remembered } from "./remember.js";
import { state } from "./state.js";

export const chosenMode = () => remembered("mode", state.last_connected.instrument) ?? (state.last_connected.plate ? "plate" : "scan");

export const chooseMode = (name) => keep("mode", state.last_connected.instrument, name);
