import * as library from "../../src/formats/horn/index.js";
import { describeManual } from "../manual.js";

describeManual("docs/horn.md", library);
describeManual("docs/smtlib.md");
