import * as library from "../../src/lp/index.js";
import { describeManual } from "../manual.js";

describeManual("docs/solver.md", library);
