<?xml version="1.0"?>
<!DOCTYPE benchmark PUBLIC "+//IDN sosy-lab.org//DTD BenchExec benchmark 3.30//EN" "https://www.sosy-lab.org/benchexec/benchmark-3.30.dtd">
<!-- It expects the tasks in a folder sv-benchmarks beside this file. -->
<benchmark tool="benchexec_tools.heddle" timelimit="15 min" memlimit="15 GB" cpuCores="2">
  <resultfiles>witness.graphml</resultfiles>

  <option name="--witness">witness.graphml</option>

  <rundefinition name="unreach-call">
    <propertyfile>sv-benchmarks/c/properties/unreach-call.prp</propertyfile>
  </rundefinition>
  <rundefinition name="no-data-race">
    <propertyfile>sv-benchmarks/c/properties/no-data-race.prp</propertyfile>
  </rundefinition>
  <rundefinition name="no-overflow">
    <propertyfile>sv-benchmarks/c/properties/no-overflow.prp</propertyfile>
  </rundefinition>
  <rundefinition name="valid-memsafety">
    <propertyfile>sv-benchmarks/c/properties/valid-memsafety.prp</propertyfile>
  </rundefinition>

  <tasks name="threads">
    <include>sv-benchmarks/c/pthread*/*.yml</include>
  </tasks>

  <columns>
    <column title="engine">engine</column>
  </columns>
</benchmark>
