from brick.cli.main import main

main()
