import { render } from "preact";
import { App } from "./app/app.js";
import { takeSignInToken } from "./app/credentials.js";
import { applySavedTheme } from "./app/theme.js";

applySavedTheme();
render(<App token={takeSignInToken()} />, document.body);
