from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("parcels", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="parcel",
            name="on_file",
            field=models.BooleanField(default=True, editable=False),
        ),
    ]
