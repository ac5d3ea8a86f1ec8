from epilib.cli import main

raise SystemExit(main())
