from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=100)),
                ("row", models.CharField(max_length=40)),
                ("columns", models.JSONField()),
                ("position", models.PositiveBigIntegerField(null=True, unique=True)),
                ("digest", models.CharField(max_length=64)),
            ],
            options={
                "db_table": "records_ledger",
                "constraints": [models.UniqueConstraint(fields=("kind", "row"), name="one_entry_to_a_record")],
            },
        ),
    ]
