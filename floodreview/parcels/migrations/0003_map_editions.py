import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("communities", "0002_unsent_mail"),
        ("parcels", "0002_on_file"),
    ]

    operations = [
        migrations.CreateModel(
            name="MapEdition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("imported_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("source", models.CharField(max_length=300)),
                ("is_whole", models.BooleanField(default=False)),
                ("counts", models.JSONField(default=dict)),
                ("notes", models.JSONField(default=list)),
            ],
            options={
                "ordering": ["-imported_at", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="MapPiece",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=10)),
                ("details", models.JSONField()),
                ("outline", models.BinaryField()),
                ("west", models.FloatField()),
                ("south", models.FloatField()),
                ("east", models.FloatField()),
                ("north", models.FloatField()),
            ],
        ),
        migrations.AddField(
            model_name="parcel",
            name="east",
            field=models.FloatField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="parcel",
            name="north",
            field=models.FloatField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="parcel",
            name="south",
            field=models.FloatField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="parcel",
            name="west",
            field=models.FloatField(editable=False, null=True),
        ),
        migrations.AddIndex(
            model_name="parcel",
            index=models.Index(fields=["community", "west", "east", "south", "north"], name="parcel_bounds"),
        ),
        migrations.AddField(
            model_name="mapedition",
            name="community",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="map_editions", to="communities.community"
            ),
        ),
        migrations.AddField(
            model_name="mappiece",
            name="edition",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="pieces",
                to="parcels.mapedition",
            ),
        ),
        migrations.AddIndex(
            model_name="mappiece",
            index=models.Index(fields=["edition", "west", "east", "south", "north"], name="map_piece_bounds"),
        ),
    ]
