import sys

from bot.terminal.command import main

sys.exit(main())
