"""Reports as JSON what real QGIS makes of roadrisk's files. The Rust tests judge the answers.

probe.py layers SOURCE...     each layer with its default style
probe.py project FILE         a project's layers, from the top
probe.py labels FILE ZOOM...  the labels of all its layers, so many times closer than the whole view
probe.py run ID PARAMETERS... Processing algorithms of the installed plugin, one after another
probe.py cancel ID PARAMETERS the same, cancelled as the program starts
probe.py locked ID PARAMETERS the same, with the plugin treating open files as it does on Windows
"""

import json
import os
import sys
from pathlib import Path
from typing import Any

from dressing import dressed
from qgis import core
from qgis.PyQt.QtCore import QSettings, QSize

Facts = dict[str, Any]


def describe(layer: core.QgsVectorLayer) -> Facts:
    renderer = layer.renderer()
    categories = renderer.categories() if renderer and renderer.type() == "categorizedSymbol" else []
    context = core.QgsExpressionContext(core.QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    context.setFeature(next(layer.getFeatures(), core.QgsFeature()))
    label = core.QgsExpression(layer.labeling().settings().fieldName) if layer.labelsEnabled() else None
    node = core.QgsProject.instance().layerTreeRoot().findLayer(layer.id())
    return {
        "name": layer.name(),
        "shown": None if node is None else node.isVisible(),
        "valid": layer.isValid(),
        "crs": layer.crs().authid(),
        "count": layer.featureCount(),
        "indexed": layer.hasSpatialIndex() == core.QgsFeatureSource.SpatialIndexPresence.SpatialIndexPresent,
        "renderer": renderer and renderer.type(),
        "class_field": renderer.classAttribute() if categories else None,
        "colours": [category.symbol().color().name() for category in categories],
        "undrawn": undrawn_count(layer),
        "types": {field.name(): field.typeName() for field in layer.fields()},
        "aliases": layer.attributeAliases(),
        "first_label": None if label is None else str(label.evaluate(context)),
        "first_tip": core.QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context),
    }


def undrawn_count(layer: core.QgsVectorLayer) -> int:
    if layer.renderer() is None:
        return int(layer.featureCount())
    renderer, context = layer.renderer().clone(), core.QgsRenderContext()
    renderer.startRender(context, layer.fields())
    count = sum(not renderer.willRenderFeature(feature, context) for feature in layer.getFeatures())
    renderer.stopRender(context)
    return count


def draw(layers: list[core.QgsVectorLayer], zoom: float = 1) -> core.QgsMapRendererSequentialJob:
    """The project's whole view. Zooming makes the picture larger; a zoom of 0 hides the scale from styles."""
    project = core.QgsProject.instance()
    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(project.crs())
    settings.setOutputSize(QSize(1000, 680) * (zoom or 1))
    settings.setExtent(project.viewSettings().defaultViewExtent())
    if zoom:
        context = project.createExpressionContext()
        context.appendScope(core.QgsExpressionContextUtils.mapSettingsScope(settings))
        settings.setExpressionContext(context)
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job


def labels(path: str, zooms: list[float]) -> list[list[str]]:
    project = core.QgsProject.instance()
    project.read(path)
    jobs = [draw(project.layerTreeRoot().layerOrder(), zoom) for zoom in zooms]
    results = [job.takeLabelingResults() for job in jobs]
    return [[label.labelText for label in result.allLabels() if not label.isUnplaced] for result in results]


def open_project(path: str) -> Facts:
    project = core.QgsProject.instance()
    project.read(path)
    image = draw(project.layerTreeRoot().checkedLayers()).renderedImage()
    return {
        "layers": [describe(layer) for layer in project.layerTreeRoot().layerOrder()],
        "drawn_colours": list({image.pixelColor(x, y).name() for x in range(1000) for y in range(680)}),
    }


class Listener(core.QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[str] = []

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)


class Canceller(Listener):
    def pushCommandInfo(self, _command: str) -> None:
        self.cancel()


def run_algorithms(arguments: tuple[str, ...], feedback: Listener, are_files_locked: bool) -> Facts:
    sys.path.append(str(Path(core.QgsApplication.pkgDataPath(), "python", "plugins")))
    sys.path.append(str(Path(os.environ["QGIS_PROFILE"], "python", "plugins")))
    import processing
    from processing.core.Processing import Processing

    Processing.initialize()
    plugin = __import__("roadrisk").classFactory(None)
    plugin.initGui()
    vars(sys.modules["roadrisk.results"])["OPEN_FILES_ARE_LOCKED"] = are_files_locked
    try:
        for algorithm, text in zip(arguments[::2], arguments[1::2]):
            given = json.loads(text).items()
            parameters = {key: dressed(value) if isinstance(value, dict) else value for key, value in given}
            outputs = processing.runAndLoadResults(algorithm, parameters, feedback=feedback)
    except core.QgsProcessingException as error:
        return {"error": str(error)}
    layers = core.QgsProject.instance().layerTreeRoot().layerOrder()
    return {
        "layers": [describe(layer) for layer in layers],
        "outputs": {key: str(output) for key, output in (outputs or {}).items()},
        "warnings": feedback.warnings,
        "progress": feedback.progress(),
    }


def answer(command: str, *arguments: str) -> object:
    if command == "layers":
        return [describe(core.QgsVectorLayer(source, source, "ogr")) for source in arguments]
    if command == "project":
        return open_project(arguments[0])
    if command == "labels":
        return labels(arguments[0], [float(zoom) for zoom in arguments[1:]])
    return run_algorithms(arguments, Canceller() if command == "cancel" else Listener(), command == "locked")


if __name__ == "__main__":
    # These name the profile's settings file.
    core.QgsApplication.setOrganizationName("QGIS")
    core.QgsApplication.setApplicationName("QGIS3")
    application = core.QgsApplication([], False, os.environ["QGIS_PROFILE"])
    application.initQgis()
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, os.environ["QGIS_PROFILE"])
    print(json.dumps(answer(*sys.argv[1:])), flush=True)
    # Tearing QGIS down from Python can crash.
    os._exit(0)
