import sys

from fst_tagger.cli.main import main

sys.exit(main())
