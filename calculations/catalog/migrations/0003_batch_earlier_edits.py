from datetime import timedelta
from uuid import uuid4

from django.db import migrations


def batch_earlier_edits(apps, schema_editor):
    """Rows that one person changed in one table within a moment were one change, such as an uploaded line."""
    Edit = apps.get_model("catalog", "Edit")
    edits, last, keys = list(Edit.objects.order_by("pk")), None, set()
    for edit in edits:
        same_hand = last and edit.table and (edit.table, edit.by_id) == (last.table, last.by_id)
        if same_hand and edit.key not in keys and edit.at - last.at < timedelta(seconds=0.5):
            edit.batch = last.batch
        else:
            edit.batch, keys = uuid4(), set()
        keys.add(edit.key)
        last = edit
    Edit.objects.bulk_update(edits, ["batch"], batch_size=200)


class Migration(migrations.Migration):
    dependencies = [("catalog", "0002_course_tables")]

    operations = [migrations.RunPython(batch_earlier_edits, migrations.RunPython.noop)]
