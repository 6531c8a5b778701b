from typing import Any

from django.db import migrations, models


def assess_anew(apps: Any, editor: Any) -> None:
    """The map may now give an undecided application neighbors that its kept assessment does not know of."""
    apps.get_model("reviews", "Reassessment").objects.update(is_stale=True)


class Migration(migrations.Migration):
    dependencies = [("permits", "0001_initial"), ("reviews", "0002_later_assessments")]

    operations = [
        migrations.AddField(model_name="location", name="overrules_map", field=models.BooleanField(default=False)),
        migrations.RunPython(assess_anew, migrations.RunPython.noop),
    ]
