"""A module that lies beside a user's notebook."""


def final_share(spread, forget):
    return 1 - forget / spread
