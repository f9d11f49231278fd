from analysis.commands.cli import main

main()
