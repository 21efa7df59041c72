"""The names that come with an aligned sentence."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("sentences", sa.Column("names", sa.Text))
