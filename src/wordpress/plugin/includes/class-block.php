<?php
/**
 * The worker-canvas/scene block.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** Places a scene in the block editor. A post holds only its settings, and the tag is written here. */
final class Block {

	/** Registers the block, from `block.json`. */
	public static function register(): void {
		register_block_type( dirname( PLUGIN_FILE ), array( 'render_callback' => array( self::class, 'render' ) ) );
		add_action( 'enqueue_block_editor_assets', array( self::class, 'inform_editor' ) );
	}

	/** The HTML for a block's attributes. The editor's preview is made here too. */
	public static function render( array $attributes ): string {
		$settings = array_map(
			fn( $value ) => is_scalar( $value ) ? (string) $value : (string) wp_json_encode( (object) $value ),
			wp_array_slice_assoc( $attributes, Embed::SETTINGS )
		);
		$html     = '' === ( $settings['scene'] ?? '' ) ? '' : ( new Embed( $settings ) )->html();
		return '' === $html ? '' : sprintf( '<div %s>%s</div>', get_block_wrapper_attributes(), $html );
	}

	/** Gives the editor's script the scenes to choose from. */
	public static function inform_editor(): void {
		$option = fn( $scene ) => array(
			'value' => $scene->name,
			'label' => $scene->title,
		);
		$site   = array(
			'scenes'     => array_map( $option, Scene::all() ),
			'libraryUrl' => Library::url(),
			'addUrl'     => current_user_can( Admin_Screen::CAPABILITY ) ? Admin_Screen::url() : null,
		);
		wp_add_inline_script(
			generate_block_asset_handle( 'worker-canvas/scene', 'editorScript' ),
			'window.workerCanvasSite = ' . wp_json_encode( $site, JSON_HEX_TAG ) . ';',
			'before'
		);
	}
}
