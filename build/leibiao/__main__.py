import sys

from leibiao.cli import main

sys.exit(main())
