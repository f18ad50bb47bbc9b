return RailwaySim.Cli.Program.Main(args);
