<?xml version="1.0" encoding="utf-8"?>
<DotNetCliTool Version="1">
  <Commands>
    <Command Name="railway_sim" EntryPoint="railway_sim.dll" Runner="dotnet" />
  </Commands>
</DotNetCliTool>
