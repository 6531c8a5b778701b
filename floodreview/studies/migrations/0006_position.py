import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("studies", "0005_file_as_submitted"),
    ]

    operations = [
        migrations.CreateModel(
            name="Position",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("details", models.JSONField(null=True)),
                ("longitude", models.FloatField(null=True)),
                ("latitude", models.FloatField(null=True)),
                ("reach", models.CharField(blank=True, max_length=16)),
                ("stream_key", models.CharField(blank=True, max_length=200)),
                ("revision", models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, to="studies.revision")),
            ],
        ),
    ]
