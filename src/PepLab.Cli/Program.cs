return PepLab.Cli.Shell.Run(args, Console.Out, Console.Error);
