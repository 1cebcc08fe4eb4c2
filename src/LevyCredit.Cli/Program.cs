using LevyCredit.Cli.Shell;

return Levy.OnConsole(Levy.Root(), args);
