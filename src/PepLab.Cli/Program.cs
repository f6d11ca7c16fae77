PepLab.Cli.Rehearsal.StartFor(args);
return PepLab.Cli.Shell.RunOnConsole(args);
