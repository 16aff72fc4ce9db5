import { combineReducers, createStore } from "redux";

const presses = (count = 0, action = {}) => (action.type === "press" ? count + 1 : count);
const store = createStore(combineReducers({ presses }));
store.subscribe(() => console.log(store.getState().presses));
store.dispatch({ type: "press" });
