"""BenchExec's tool-info module for Heddle."""

import json

from benchexec import result
from benchexec.tools import sv_benchmarks_util, template

VIOLATIONS = {
    "assertion": result.RESULT_FALSE_REACH,
    "data-race": result.RESULT_FALSE_DATARACE,
    "deadlock": result.RESULT_FALSE_DEADLOCK,
    "non-termination": result.RESULT_FALSE_TERMINATION,
    "overflow": result.RESULT_FALSE_OVERFLOW,
    "memory": result.RESULT_FALSE_DEREF,
}


class Tool(template.BaseTool2):
    """Heddle, a verifier for multi-threaded C. It is one file, heddle.mjs, and needs Node 20."""

    def name(self):
        return "Heddle"

    def executable(self, tool_locator):
        return tool_locator.find_executable("heddle.mjs")

    def version(self, executable):
        return self._version_from_tool(executable)

    def cmdline(self, executable, options, task, rlimits):
        command = [executable, "verify", "--json", *options]
        if task.property_file:
            command += ["--property", task.property_file]
        if not any(option.startswith("--data-model") for option in options):
            models = {name: name for name in ("ILP32", "LP64")}
            model = sv_benchmarks_util.get_data_model_from_task(task, models)
            command += ["--data-model", model or "ILP32"]
        if len(task.input_files) > 1:
            command.append("--link")
        return [*command, *task.input_files]

    def determine_result(self, run):
        answer = self._answer(run.output)
        if answer is None:
            return result.RESULT_ERROR
        if answer["verdict"] == "violated":
            violation = answer["violation"]
            if violation["kind"] == "memory" and violation["sites"][0]["message"].startswith("frees"):
                return result.RESULT_FALSE_FREE
            return VIOLATIONS.get(violation["kind"], result.RESULT_FALSE_PROP)
        # A proof of memory safety says nothing about leaks, which valid-memsafety also forbids.
        is_partial = any("valid-memtrack" in text for text in answer["assumptions"])
        if answer["verdict"] == "holds" and not is_partial:
            return result.RESULT_TRUE_PROP
        return result.RESULT_UNKNOWN

    def get_value_from_output(self, output, identifier):
        """A field of the JSON result, such as engine, or one of its stats."""
        answer = self._answer(output) or {}
        value = answer.get(identifier, answer.get("stats", {}).get(identifier))
        return None if value is None else str(value)

    @staticmethod
    def _answer(output):
        for line in output:
            if line.startswith('{"file":'):
                try:
                    return json.loads(line)
                except ValueError:
                    # The run was stopped in the middle of the line.
                    return None
        return None
