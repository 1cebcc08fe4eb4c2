using LevyCredit.Cli.Commands;
using LevyCredit.Cli.Shell;

return Levy.OnConsole(LevyRoot.For(args), args);
